# shellcheck shell=bash
# Completion for pma-reduce. It asks the program for its options and passes.
_pma_reduce() {
  local word=${COMP_WORDS[COMP_CWORD]} words='' before=''
  case ${COMP_WORDS[COMP_CWORD - 1]} in
  --algorithm | --without)
    words=$("$1" "${COMP_WORDS[COMP_CWORD - 1]}" '?' 2>&1 | sed 's/.*one of //; s/, not .*//; s/,//g')
    ;;
  --passes | --disable-passes) words=$("$1" --list-passes | cut -d ' ' -f 1) ;;
  --as) words='creduce cvise chisel' ;;
  *) [[ $word != -* ]] || words=$("$1" --help | sed -n 's/^  \(-[-a-z_0-9]*\).*/\1/p') ;;
  esac
  [[ $word != *,* ]] || before=${word%,*},
  mapfile -t COMPREPLY < <(compgen -P "$before" -W "$words" -- "${word##*,}")
}
complete -o default -F _pma_reduce pma-reduce
