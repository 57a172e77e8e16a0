"""Records that come in and go out: appended, pasted, from spreadsheets, exported."""
