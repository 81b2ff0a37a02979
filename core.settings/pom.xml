<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.armature</groupId>
    <artifactId>armature</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>core.settings</artifactId>
  <description>Reads, checks and writes settings files.</description>

  <dependencies>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>core.gateway</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <executions>
          <execution>
            <!-- The tests' own settings annotations need their Metatype descriptions. -->
            <id>describe-test-settings</id>
            <goals>
              <goal>bnd-process-tests</goal>
            </goals>
            <configuration>
              <testCases>useTestCasesHeader</testCases>
              <bnd>Test-Cases: none</bnd>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
