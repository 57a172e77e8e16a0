#!/bin/sh
# Installs KunyeDesk for this user: the program, a menu entry, and the MARC file types. It needs no root.
# KunyeDesk'i bu kullanıcı için kurar: program, menü girdisi ve MARC dosya türleri. Yönetici yetkisi gerekmez.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd -P)
. "$here/share/places.sh"

mkdir -p "$program" "$(dirname "$command")" "$(dirname "$entry")" "$(dirname "$icon")" "$(dirname "$types")"
if [ "$here" != "$(cd "$program" && pwd -P)" ]; then
    # The old version goes only when the new one has been copied whole.
    rm -rf "$program.new"
    mkdir "$program.new"
    for part in $parts; do cp -RP "$here/$part" "$program.new/"; done
    remove_program
    for part in $parts; do mv "$program.new/$part" "$program/"; done
    rmdir "$program.new"
fi

# A kunyedesk that pip has put there stays.
if [ ! -e "$command" ]; then ln -sf "$program/kunyedesk" "$command"; fi
cp "$program/_internal/kunyedesk/resources/icons/kunyedesk.svg" "$icon"
cp "$program/share/kunyedesk.xml" "$types"

# A desktop entry escapes twice: once for the quoted argument, and once for the string.
quoted=$(printf '%s' "$program/kunyedesk" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
{
    cat "$program/share/kunyedesk.desktop"
    printf 'Exec="%s" %%f\n' "$quoted"
} >"$entry"
refresh_desktop

tell "KunyeDesk is in your applications menu. To remove it, run:" \
    "KunyeDesk uygulamalar menünüze eklendi. Kaldırmak için şunu çalıştırın:"
printf '  %s\n' "$program/uninstall.sh"
