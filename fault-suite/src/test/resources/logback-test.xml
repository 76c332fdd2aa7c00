<configuration>
  <!-- These tests cause failures on purpose. The one that checks the log turns it on. -->
  <root level="OFF"/>
</configuration>
