<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.armature</groupId>
    <artifactId>armature</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>sdk</artifactId>
  <description>Test rig and conformance kit for driver authors.</description>

  <dependencies>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>core.api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>core.runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>simulator</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <!-- A driver's project lists the SDK's jars one by one, and need not list this one. -->
              <Class-Path>dev.armature.core.gateway.jar</Class-Path>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <executions>
          <execution>
            <!-- The tests' own drivers need the Metatype descriptions of their settings. -->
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
