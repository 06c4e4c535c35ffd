"""One module or folder for each kind: a study in, a result out. No files and no figures."""
