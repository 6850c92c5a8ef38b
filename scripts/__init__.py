"""Scripts that regenerate files which are kept in the repository."""
