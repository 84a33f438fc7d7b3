<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>hermes</groupId>
    <artifactId>hermes-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>hermes-sandbox</artifactId>
  <description>A private MySQL or MariaDB with Hermes installed, for trials and tests</description>

  <dependencies>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-server</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-udf-shim</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.mysql</groupId>
      <artifactId>mysql-connector-j</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>${project.basedir}/../sql</directory>
        <targetPath>hermes/shim</targetPath>
        <includes>
          <include>install.sql</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
