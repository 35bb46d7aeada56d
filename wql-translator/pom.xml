<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.wql</groupId>
    <artifactId>wql-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>wql-translator</artifactId>

  <dependencies>
    <dependency>
      <groupId>org.wql</groupId>
      <artifactId>wql-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
