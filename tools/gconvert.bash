# Bash completion for gconvert, its other names and gmndiff. It asks the command itself, so it
# knows every option and format.
_gconvert()
{
    local command=$1 word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices=
    case $before in
    -f | -t | --from | --to) choices=$("$command" --list-formats 2>/dev/null | cut -d' ' -f1) ;;
    --*) choices=$("$command" --help | grep -oE -- "^ +(-., )?$before [^ ]+\|[^ ]+" | sed 's/.* //; s/|/ /g') ;;
    esac
    if [[ -z $choices && $word == -* ]]; then
        choices=$("$command" --help | grep -oE '^ +(-., )?--[a-z-]+' | sed 's/.* //')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _gconvert gconvert gmndiff gmn2midi midi2gmn gmn2xml xml2gmn gmn2abc abc2gmn \
    gmn2csound csound2gmn gmn2cap cap2gmn
