<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.armature</groupId>
    <artifactId>armature</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>itest</artifactId>
  <description>Tests of the packaged gateway, and their harness.</description>

  <dependencies>
    <!-- Only so that the distribution is built first. Tests meet it as a process. -->
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>launcher</artifactId>
      <scope>runtime</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>

    <!-- The harness, in src/main. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>biz.aQute.bnd</groupId>
      <artifactId>biz.aQute.bndlib</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>

    <!-- What tests and their bundles are compiled against. -->
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>core.api</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>simulator</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>transport.serial</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- So that it is built before it is held against its baseline. -->
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>sdk</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.servlet</groupId>
      <artifactId>jakarta.servlet-api</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- So that it is built before ArchitectureTest reads its classes. -->
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>examples</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <!-- These tests need the tar.gz, so `mvn verify` runs them and `mvn test` does not. -->
            <id>default-test</id>
            <phase>integration-test</phase>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
