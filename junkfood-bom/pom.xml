<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: importing this must not set the versions of an application's other libraries. -->
  <groupId>dev.junkfood</groupId>
  <artifactId>junkfood-bom</artifactId>
  <version>1.1.0</version>
  <packaging>pom</packaging>

  <description>One version for all of Junkfood's modules.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>ceb-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>ceb-mongo</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>ceb-web</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>ceb-cli</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>ceb-test</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>ceb-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>ceb-spring-boot-starter-test</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>web-middleware</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>utilities</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.junkfood</groupId>
        <artifactId>mongo-embedded</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <!-- So that `mvn spotless:apply` can pass through this module. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
