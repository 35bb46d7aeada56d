<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.wql</groupId>
    <artifactId>wql-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>wql-procedures</artifactId>

  <dependencies>
    <dependency>
      <groupId>org.wql</groupId>
      <artifactId>wql-translator</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.wql</groupId>
      <artifactId>wql-importer</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
