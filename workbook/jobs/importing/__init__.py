"""Import: a planner's exports onto the workbook's sheets. Start at `files.import_files`."""
