"""The figures of each kind, by the names that its template uses. Each has a `thumbnail`."""
