"""What the Prefect flow needs around it: a server, settings that keep it private and quiet, and workers."""
