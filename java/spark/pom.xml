<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.terrace</groupId>
    <artifactId>terrace-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>terrace-spark</artifactId>
  <name>Terrace Spark</name>
  <description>Runs tiled solves on Apache Spark.</description>

  <properties>
    <argLine>-XX:TieredStopAtLevel=1 --add-opens=java.base/sun.nio.ch=ALL-UNNAMED --add-opens=java.base/java.nio=ALL-UNNAMED</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.terrace</groupId>
      <artifactId>terrace-tiles</artifactId>
    </dependency>
    <!-- For the jar that spark-submit runs. -->
    <dependency>
      <groupId>dev.terrace</groupId>
      <artifactId>terrace-cli</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.12</artifactId>
      <version>3.5.10</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>2.0.17</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <finalName>terrace-spark</finalName>
          <shadedArtifactAttached>true</shadedArtifactAttached>
          <shadedClassifierName>submit</shadedClassifierName>
          <createDependencyReducedPom>false</createDependencyReducedPom>
          <artifactSet>
            <!-- Annotations, and Guava: only ValueGraphCut names it, with its caller's graphs. -->
            <excludes>
              <exclude>com.google.guava:*</exclude>
              <exclude>com.google.errorprone:*</exclude>
              <exclude>com.google.j2objc:*</exclude>
              <exclude>org.jspecify:*</exclude>
            </excludes>
          </artifactSet>
          <!-- JNA keeps its name, by which its native part finds its classes. If Spark's class path
               has a JNA of its own, that one serves. -->
          <relocations>
            <relocation>
              <pattern>com.google.gson</pattern>
              <shadedPattern>dev.terrace.shaded.gson</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.twelvemonkeys</pattern>
              <shadedPattern>dev.terrace.shaded.twelvemonkeys</shadedPattern>
            </relocation>
            <relocation>
              <pattern>io.airlift</pattern>
              <shadedPattern>dev.terrace.shaded.airlift</shadedPattern>
            </relocation>
            <relocation>
              <pattern>me.tongfei</pattern>
              <shadedPattern>dev.terrace.shaded.tongfei</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.jline</pattern>
              <shadedPattern>dev.terrace.shaded.jline</shadedPattern>
            </relocation>
            <relocation>
              <pattern>picocli</pattern>
              <shadedPattern>dev.terrace.shaded.picocli</shadedPattern>
            </relocation>
          </relocations>
          <filters>
            <filter>
              <artifact>*:*</artifact>
              <excludes>
                <exclude>module-info.class</exclude>
                <exclude>META-INF/MANIFEST.MF</exclude>
                <exclude>META-INF/maven/**</exclude>
                <exclude>META-INF/native-image/**</exclude>
                <exclude>META-INF/proguard/**</exclude>
                <exclude>META-INF/versions/**</exclude>
              </excludes>
            </filter>
          </filters>
          <transformers>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
              <mainClass>dev.terrace.cli.Main</mainClass>
              <manifestEntries>
                <Implementation-Version>${project.version}</Implementation-Version>
              </manifestEntries>
            </transformer>
          </transformers>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
        <executions>
          <!-- These need the packaged jar. -->
          <execution>
            <id>submit</id>
            <phase>integration-test</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <includes>
                <include>**/*IT.java</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- The notices of the libraries in the jar for spark-submit. -->
      <resource>
        <directory>../dist</directory>
        <targetPath>META-INF/terrace</targetPath>
        <includes>
          <include>THIRD-PARTY.txt</include>
          <include>licenses/*</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
