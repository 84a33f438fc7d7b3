<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>hermes</groupId>
    <artifactId>hermes-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>hermes-sql</artifactId>
  <description>Ordinary SQL on encrypted columns: parse, bind, plan and run</description>

  <dependencies>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-proxy</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.alibaba</groupId>
      <artifactId>druid</artifactId>
      <version>1.2.28</version>
    </dependency>
    <dependency>
      <!-- The application brings it: its licence is not this library's. -->
      <groupId>com.mysql</groupId>
      <artifactId>mysql-connector-j</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-sandbox</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mariadb.jdbc</groupId>
      <artifactId>mariadb-java-client</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
