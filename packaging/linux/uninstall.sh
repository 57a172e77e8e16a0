#!/bin/sh
# Removes what install.sh made. Catalogues, settings, word lists and templates stay.
# install.sh ile kurulanları kaldırır. Kataloglar, ayarlar, sözcük listeleri ve şablonlar kalır.
set -eu

. "$(dirname -- "$0")/share/places.sh"

if [ "$(readlink "$command")" = "$program/kunyedesk" ]; then rm "$command"; fi
rm -f "$entry" "$icon" "$types"
remove_program
rmdir "$program" 2>/dev/null || true
refresh_desktop

tell "KunyeDesk has been removed. Your catalogues and settings are where they were." \
    "KunyeDesk kaldırıldı. Kataloglarınız ve ayarlarınız yerinde duruyor."
