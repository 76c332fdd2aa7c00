<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.junkfood</groupId>
    <artifactId>junkfood-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>ceb-spring-boot-starter-test</artifactId>
  <description>A test slice that gives a fixture with a Spring Boot application's handlers and validators.</description>

  <properties>
    <japicmp.skip>true</japicmp.skip>
    <!-- Spring Boot's own versions, which this project's parent would otherwise override. -->
    <hibernate-validator.version>9.1.6.Final</hibernate-validator.version>
    <logback.version>1.6.6</logback.version>
    <mongodb.version>5.13.0</mongodb.version>
    <tomcat.version>11.0.27</tomcat.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-dependencies</artifactId>
        <version>${spring-boot.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-spring-boot-starter</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-test</artifactId>
      <exclusions>
        <exclusion>
          <groupId>org.glassfish.expressly</groupId>
          <artifactId>expressly</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-test</artifactId>
    </dependency>
    <!-- The compiler needs every module that the starter requires. -->
    <dependency>
      <groupId>org.glassfish.expressly</groupId>
      <artifactId>expressly</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.servlet</groupId>
      <artifactId>jakarta.servlet-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
