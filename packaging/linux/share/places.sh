# What install.sh and uninstall.sh share.

data=${XDG_DATA_HOME:-$HOME/.local/share}
program=$HOME/.local/opt/kunyedesk
command=$HOME/.local/bin/kunyedesk
entry=$data/applications/kunyedesk.desktop
icon=$data/icons/hicolor/scalable/apps/kunyedesk.svg
types=$data/mime/packages/kunyedesk.xml
parts="kunyedesk _internal share install.sh uninstall.sh THIRD-PARTY-NOTICES.txt"

# Part by part, so that a catalogue saved beside the program stays.
remove_program() {
    for part in $parts; do rm -rf "${program:?}/$part"; done
}

# A desktop that lacks these tools does without their caches.
refresh_desktop() {
    update-mime-database "$data/mime" 2>/dev/null || true
    update-desktop-database "$data/applications" 2>/dev/null || true
}

tell() {
    case ${LC_ALL:-${LC_MESSAGES:-${LANG:-}}} in
    tr*) echo "$2" ;;
    *) echo "$1" ;;
    esac
}
