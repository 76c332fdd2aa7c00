<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder><pattern>%level %logger{0} %message%n</pattern></encoder>
  </appender>
  <!-- These tests make commands and handlers fail on purpose. -->
  <logger name="dev.junkfood.ceb" level="OFF"/>
  <root level="WARN"><appender-ref ref="console"/></root>
</configuration>
