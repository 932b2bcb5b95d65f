<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="mixed" tests="2" failures="1" errors="0" time="0.343">
    <testcase name="rises" classname="mixed.assert" time="0.328">
      <failure type="failed" message="failed in cycle 1">    cycle    0  1
    seen     0__1‾‾‾‾
    request  1*‾1‾‾‾‾
                FAIL
    * an input that forces this
  waveform: gateproof-out/mixed-b3a90e23.rises.vcd
  witness:  gateproof-out/mixed-b3a90e23.rises.aiw</failure>
    </testcase>
    <testcase name="stuck" classname="mixed.assert" time="0.336"/>
  </testsuite>
</testsuites>
