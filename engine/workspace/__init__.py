"""A workspace: one view of the dashboard, with the files that a link cannot carry."""
