<?xml version="1.0"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><unit>MBITPERSEC</unit></meta>
 <networkStructure>
  <nodes coordinatesType="pixel">
   <node id="A"><coordinates><x>85</x><y>474</y></coordinates></node>
   <node id="B"><coordinates><x>74</x><y>46</y></coordinates></node>
   <node id="C"/>
  </nodes>
  <links>
   <link id="L1"><source>A</source><target>B</target>
    <preInstalledModule><capacity>10000.0</capacity><cost>0.0</cost></preInstalledModule></link>
   <link id="L2"><source>B</source><target>C</target><additionalModules>
    <addModule><capacity>2500.0</capacity></addModule><addModule><capacity>9</capacity></addModule>
   </additionalModules></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="A_C"><source>A</source><target>C</target><demandValue> 500 </demandValue></demand>
  <demand id="C_A"><source>C</source><target>A</target><demandValue>20.5</demandValue></demand>
 </demands>
</network>
