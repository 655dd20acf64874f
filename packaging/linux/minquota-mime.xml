<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-minquota">
    <comment>MinQuota project</comment>
    <icon name="minquota"/>
    <glob pattern="*.minquota"/>
  </mime-type>
</mime-info>
