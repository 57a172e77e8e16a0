<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/marc">
    <comment>MARC records</comment>
    <comment xml:lang="tr">MARC kayıtları</comment>
    <icon name="kunyedesk"/>
    <glob pattern="*.mrc"/>
  </mime-type>
  <mime-type type="text/x-marc-mnemonic">
    <comment>MARC records as text</comment>
    <comment xml:lang="tr">Metin biçiminde MARC kayıtları</comment>
    <sub-class-of type="text/plain"/>
    <icon name="kunyedesk"/>
    <glob pattern="*.mrk"/>
  </mime-type>
</mime-info>
