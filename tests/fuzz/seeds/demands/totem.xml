<?xml version="1.0"?>
<TrafficMatrixFile>
 <info><units><unit type="bandwidth" value="mbps"/></units></info>
 <IntraTM ASID="1">
  <src id="A"><dst id="A">4</dst><dst id="C">25.5</dst></src>
  <src id="C"><dst id="A">1</dst></src>
 </IntraTM>
</TrafficMatrixFile>
