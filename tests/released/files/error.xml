<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="prove" tests="1" failures="0" errors="1" time="0">
    <testcase name="prove" classname="prove">
      <error type="error" message="cannot read 'none.aag': there is no such file"/>
    </testcase>
  </testsuite>
</testsuites>
