<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE opsa-mef>
<!-- A made-up plant that uses most of what is read. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <label>Refrigeração</label>
    <define-gate name="no-flow">
      <attributes><attribute name="area" value="north"/></attributes>
      <or>
        <basic-event name="válvula"/>
        <and>
          <gate name="pumps.lost"/>
          <not><house-event name="bypass"/></not>
        </and>
        <xor><event name="relay"/><event name="sensor" type="basic-event"/></xor>
      </or>
    </define-gate>
    <define-component name="pumps" role="private">
      <define-gate name="lost">
        <atleast min="2"><basic-event name="a"/><basic-event name="b"/><event name="sensor"/></atleast>
      </define-gate>
    </define-component>
    <define-component name="shared">
      <define-CCF-group name="both" model="beta-factor">
        <members><basic-event name="a"/><basic-event name="b"/></members>
        <distribution>
          <exponential><parameter name="rate"/><system-mission-time/></exponential>
        </distribution>
        <factor level="2"><beta-deviate><int value="2"/><int value="18"/></beta-deviate></factor>
      </define-CCF-group>
    </define-component>
  </define-fault-tree>
  <model-data>
    <define-house-event name="bypass"><constant value="false"/></define-house-event>
    <define-parameter name="rate" unit="hours-1">
      <lognormal-deviate><float value="2e-5"/><float value="3"/><float value="0.95"/></lognormal-deviate>
    </define-parameter>
    <define-basic-event name="válvula">
      <Weibull><float value="90000"/><float value="1.5"/><int value="0"/><system-mission-time/></Weibull>
    </define-basic-event>
    <define-basic-event name="relay">
      <mul><float value="0.5"/><uniform-deviate><float value="0.001"/><float value="0.003"/></uniform-deviate></mul>
    </define-basic-event>
    <define-basic-event name="sensor">
      <periodic-test>
        <float value="1e-5"/><float value="0.1"/><float value="720"/><float value="360"/><system-mission-time/>
      </periodic-test>
    </define-basic-event>
  </model-data>
</opsa-mef>
