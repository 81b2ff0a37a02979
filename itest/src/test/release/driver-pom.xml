<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>com.example</groupId>
  <artifactId>acme-driver</artifactId>
  <version>1.0.0</version>
  <name>Acme driver</name>

  <properties>
    <armature.sdk>${project.basedir}/sdk</armature.sdk>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <!-- From the SDK's folder, so that nothing of Armature's is in the local repository. -->
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>core.api</artifactId>
      <version>1.0.0</version>
      <scope>system</scope>
      <systemPath>${armature.sdk}/dev.armature.core.api.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>simulator</artifactId>
      <version>1.0.0</version>
      <scope>system</scope>
      <systemPath>${armature.sdk}/dev.armature.simulator.jar</systemPath>
    </dependency>

    <!-- The kit, and the runtime in it. For tests only. -->
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>sdk</artifactId>
      <version>1.0.0</version>
      <scope>system</scope>
      <systemPath>${armature.sdk}/dev.armature.sdk.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>core.runtime</artifactId>
      <version>1.0.0</version>
      <scope>system</scope>
      <systemPath>${armature.sdk}/dev.armature.core.runtime.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>dev.armature</groupId>
      <artifactId>core.settings</artifactId>
      <version>1.0.0</version>
      <scope>system</scope>
      <systemPath>${armature.sdk}/dev.armature.core.settings.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.4</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>2.0.17</version>
      <scope>test</scope>
    </dependency>

    <!-- Annotations, read at build time. -->
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.annotation</artifactId>
      <version>8.1.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component.annotations</artifactId>
      <version>1.5.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.metatype.annotations</artifactId>
      <version>1.4.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Makes the jar a bundle: writes its manifest, and describes its annotated classes. -->
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <version>7.2.1</version>
        <configuration>
          <bnd><![CDATA[
            Bundle-SymbolicName: ${project.groupId}.${project.artifactId}
            Import-Package: !org.jspecify.*, *
            -noimportjava: true
          ]]></bnd>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>bnd-process</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
        <configuration>
          <archive>
            <manifestFile>${project.build.outputDirectory}/META-INF/MANIFEST.MF</manifestFile>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <trimStackTrace>true</trimStackTrace>
          <systemPropertyVariables>
            <!-- Shows where a driver or its simulated board threw. -->
            <org.slf4j.simpleLogger.defaultLogLevel>error</org.slf4j.simpleLogger.defaultLogLevel>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
