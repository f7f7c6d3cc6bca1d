"""The particular charts: functions from results to a `Chart`."""
