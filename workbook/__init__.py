"""Files in and out, the template, the report, the add-in and the command line."""
