<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.hearth</groupId>
    <artifactId>hearth</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>transform-service</artifactId>
  <description>Module id to compiled module, and package bundles</description>

  <dependencies>
    <dependency>
      <groupId>dev.hearth</groupId>
      <artifactId>protocol</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.hearth</groupId>
      <artifactId>linking</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.hearth</groupId>
      <artifactId>engines</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-micrometer-metrics</artifactId>
    </dependency>
  </dependencies>
</project>
