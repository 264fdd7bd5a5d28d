"""The two promises: what a release offered, and the workbooks that it saved, keep working."""
