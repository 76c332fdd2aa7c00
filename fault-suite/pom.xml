<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.junkfood</groupId>
    <artifactId>junkfood-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>fault-suite</artifactId>
  <description>Tries to break the guarantees: a seeded simulation, and real processes behind a faulty proxy. Tests only.</description>

  <dependencies>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-mongo</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>mongo-embedded</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>test-servers</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- One simulated thread runs at a time, and from JDK 21 on they are virtual: a second carrier only adds hand-overs. -->
          <argLine>-Djdk.virtualThreadScheduler.parallelism=1 -XX:+UseSerialGC ${argLine}</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
