<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-reservoir-gis">
    <comment>Reservoir GIS project</comment>
    <comment xml:lang="id">Proyek Reservoir GIS</comment>
    <icon name="reservoir-gis"/>
    <glob pattern="*.rgis"/>
    <magic priority="60">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="RGIS"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
