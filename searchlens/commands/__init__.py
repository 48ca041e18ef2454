"""One module per command. Each imports what is slow only when it runs."""
