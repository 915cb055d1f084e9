#compdef pma-reduce
# Zsh reads the options from --help.
_arguments '*:file:_files' --
