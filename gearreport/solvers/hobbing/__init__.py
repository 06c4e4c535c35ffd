"""What the hobbing studies share: the job, its trial cuts, and the size of the hob."""
