<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.junkfood</groupId>
    <artifactId>junkfood-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>project-checks</artifactId>
  <description>Holds the layout, the docs and a newcomer's first project. Tests only.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-mongo</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-web</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>ceb-test</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>web-middleware</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>utilities</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.junkfood</groupId>
      <artifactId>mongo-embedded</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>${slf4j.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Follows the README in empty folders. It needs git and bash, which `mvn verify` does not. -->
    <profile>
      <id>adoption</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <configuration>
              <forkedProcessTimeoutInSeconds>${test.timeout}</forkedProcessTimeoutInSeconds>
              <systemPropertyVariables>
                <maven.home>${maven.home}</maven.home>
                <maven.downloads>${settings.localRepository}</maven.downloads>
                <junkfood.version>${project.version}</junkfood.version>
              </systemPropertyVariables>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>integration-test</goal>
                  <goal>verify</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
