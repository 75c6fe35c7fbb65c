# shellcheck shell=bash
_dosdock() {
    mapfile -t COMPREPLY < <("$1" complete -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}

_dosdockd() {
    mapfile -t COMPREPLY < <("$1" --help | grep -o -- '--[a-z]*' | sort -u |
        while read -r option; do [[ -n $2 && $option == "$2"* ]] && echo "$option"; done)
}

complete -o default -F _dosdock dosdock
complete -o default -F _dosdockd dosdockd
