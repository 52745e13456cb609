<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.hearth</groupId>
    <artifactId>hearth</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cache-service</artifactId>
  <description>Key to entry, through memory, disk and the team</description>

  <dependencies>
    <dependency>
      <groupId>dev.hearth</groupId>
      <artifactId>protocol</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-micrometer-metrics</artifactId>
    </dependency>
    <dependency>
      <groupId>com.hazelcast</groupId>
      <artifactId>hazelcast</artifactId>
      <version>${hazelcast.version}</version>
      <!-- On the class path of a hub or a cluster only. -->
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
