<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.hearth</groupId>
    <artifactId>hearth</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>watcher-service</artifactId>
  <description>File events to settled batches of changes</description>

  <dependencies>
    <dependency>
      <groupId>dev.hearth</groupId>
      <artifactId>protocol</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.methvin</groupId>
      <artifactId>directory-watcher</artifactId>
      <version>0.19.1</version>
      <exclusions>
        <!-- Only its binding of FSEvents is used. With SLF4J on the class path, Vert.x and Netty would log to it. -->
        <exclusion>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-api</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.google.jimfs</groupId>
      <artifactId>jimfs</artifactId>
      <version>1.3.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
