"""The planning round: from last round's plan and real progress to the next plan."""
