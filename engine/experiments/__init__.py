"""Many runs over many instances: a specification, its plan, the driver and the stored rows."""
