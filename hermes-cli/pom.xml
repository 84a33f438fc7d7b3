<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>hermes</groupId>
    <artifactId>hermes-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>hermes-cli</artifactId>
  <description>The hermes command</description>

  <properties>
    <!-- The tests mostly wait for servers, so two classes run at once. -->
    <forkCount>2</forkCount>
    <junixsocket.version>2.10.1</junixsocket.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-sql</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-seal</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-csv</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-sandbox</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hermes</groupId>
      <artifactId>hermes-benchmarks</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>4.6.0</version>
    </dependency>
    <dependency>
      <groupId>com.kohlschutter.junixsocket</groupId>
      <artifactId>junixsocket-mysql</artifactId>
      <version>${junixsocket.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.kohlschutter.junixsocket</groupId>
      <artifactId>junixsocket-native-common</artifactId>
      <version>${junixsocket.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- ./hermes takes the jars from target/lib. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <!-- Annotations that only compilers read. -->
              <excludeArtifactIds>animal-sniffer-annotations,checker-qual,error_prone_annotations,j2objc-annotations,jsr305</excludeArtifactIds>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <overWriteReleases>true</overWriteReleases>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
