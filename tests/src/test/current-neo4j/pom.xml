<?xml version="1.0" encoding="UTF-8"?>
<!-- Copies the jars of Neo4j's current release into tests/target, to try the plugin on it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.wql</groupId>
  <artifactId>wql-current-neo4j</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <properties>
    <neo4j.version>2026.08.1</neo4j.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>${neo4j.version}</version>
    </dependency>
    <dependency>
      <groupId>org.neo4j.app</groupId>
      <artifactId>neo4j-server</artifactId>
      <version>${neo4j.version}</version>
    </dependency>
  </dependencies>

  <build>
    <defaultGoal>dependency:copy-dependencies</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <configuration>
          <includeScope>runtime</includeScope>
          <outputDirectory>../../../target/neo4j-${neo4j.version}</outputDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
