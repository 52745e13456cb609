<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.hearth</groupId>
    <artifactId>hearth</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>engines</artifactId>
  <description>Runs foreign code: esbuild, GraalJS and Node</description>

  <dependencies>
    <dependency>
      <groupId>dev.hearth</groupId>
      <artifactId>protocol</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Only so that it is built first: it runs as a process of its own. -->
    <dependency>
      <groupId>dev.hearth</groupId>
      <artifactId>graal-host</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>install-tools</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>npm</executable>
              <workingDirectory>tools</workingDirectory>
              <commandlineArgs>install --ignore-scripts --no-audit --no-fund --no-save --loglevel=error</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
