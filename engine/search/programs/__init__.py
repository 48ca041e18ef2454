"""The AND/OR search space of a 0-1 program, for the same searches as any other network."""
