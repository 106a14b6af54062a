"""From a schedule in dates to an instance in periods.

`outline` and `progress` leave only the work that remains. `timing` finds its earliest dates,
`placing` turns those into periods of the `axis`, and `building` makes the instance.
"""
