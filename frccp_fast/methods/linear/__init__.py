"""Methods and bounds that rest on linear programming, solved by HiGHS."""
