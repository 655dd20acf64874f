#!/bin/sh
# Puts MinQuota in your applications menu, and opens .minquota files with it.
# It needs no administrator's rights. Run it again if you move this folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
icons=$data/icons/hicolor/scalable/apps
mkdir -p "$data/applications" "$data/mime/packages" "$icons"

cp -f "$here/_internal/minquota_resources/icon.svg" "$icons/minquota.svg"
cp -f "$here/minquota-mime.xml" "$data/mime/packages/minquota.xml"
# A desktop entry escapes once for the quotes, and once more as a string.
program=$(printf '%s' "$here/minquota-gui" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
{
  grep -v '^Exec=' "$here/minquota.desktop"
  printf 'Exec="%s" %%f\n' "$program"
} > "$data/applications/minquota.desktop"

if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "MinQuota is now in your applications menu."
