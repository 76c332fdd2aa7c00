<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.junkfood</groupId>
    <artifactId>junkfood-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>ceb-mongo</artifactId>
  <description>The store on MongoDB.</description>

  <dependencies>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mongodb</groupId>
      <artifactId>mongodb-driver-sync</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-test</artifactId>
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
</project>
