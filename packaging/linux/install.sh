#!/bin/sh
# Give this folder's program a menu entry, an icon and the .rgis file type, for this user. "--remove" undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/reservoir-gis.desktop
icon=$data/icons/hicolor/scalable/apps/reservoir-gis.svg
type=$data/mime/packages/reservoir-gis.xml
link=$HOME/.local/bin/reservoir-gis

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$type" "$link"
else
    for file in "$entry" "$icon" "$type" "$link"; do mkdir -p "$(dirname "$file")"; done
    ln -sf "$here/reservoir-gis" "$link"
    cp "$here/reservoir-gis.svg" "$icon"
    cp "$here/reservoir-gis.xml" "$type"
    { grep -v '^Exec=' "$here/reservoir-gis.desktop"; printf 'Exec="%s" %%F\n' "$link"; } > "$entry"
fi
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
