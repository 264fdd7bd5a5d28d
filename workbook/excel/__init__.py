"""What Excel calls and loads: the buttons' Python side, the add-in and its doctor."""
