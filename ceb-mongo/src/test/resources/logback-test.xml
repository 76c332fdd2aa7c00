<configuration>
  <!-- These tests cause failures on purpose. Those that check the log attach an appender of their own. -->
  <root level="INFO"/>
</configuration>
