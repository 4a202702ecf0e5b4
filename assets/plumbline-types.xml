<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-plumbline-workspace">
    <comment>Plumbline workspace</comment>
    <sub-class-of type="application/json"/>
    <glob pattern="*.plumbline"/>
  </mime-type>
  <mime-type type="application/x-xes+xml">
    <comment>XES event log</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.xes"/>
  </mime-type>
  <mime-type type="application/x-xes+gzip">
    <comment>XES event log, packed</comment>
    <sub-class-of type="application/gzip"/>
    <glob pattern="*.xes.gz"/>
  </mime-type>
  <mime-type type="application/x-mxml-log+xml">
    <comment>MXML event log</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.mxml"/>
  </mime-type>
  <mime-type type="application/x-ocel+json">
    <comment>Object-centric event log in JSON</comment>
    <sub-class-of type="application/json"/>
    <glob pattern="*.jsonocel"/>
  </mime-type>
  <mime-type type="application/x-ocel+xml">
    <comment>Object-centric event log in XML</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.xmlocel"/>
  </mime-type>
  <mime-type type="application/x-bpmn+xml">
    <comment>BPMN model</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.bpmn"/>
  </mime-type>
  <mime-type type="application/x-epc+xml">
    <comment>Event-driven process chain</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.epml"/>
    <glob pattern="*.epc"/>
  </mime-type>
  <mime-type type="application/x-pnml+xml">
    <comment>Petri net</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.pnml"/>
  </mime-type>
  <mime-type type="application/x-ptml+xml">
    <comment>Process tree</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.ptml"/>
  </mime-type>
  <mime-type type="application/graphml+xml">
    <comment>GraphML graph</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.graphml"/>
  </mime-type>
</mime-info>
