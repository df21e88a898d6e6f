<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <!-- A file that is named here must exist, which is not so in a set. -->
  <files>
    <file>
      <source>${project.basedir}/../NOTICE</source>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>LICENSES.txt</source>
      <outputDirectory>lib</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>bin</directory>
      <fileMode>0755</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
    <fileSet>
      <directory>libexec</directory>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>CONTRIBUTING.md</include>
        <include>compatibility/README.md</include>
        <include>tools/README.md</include>
        <include>.dockerignore</include>
        <include>deploy/**</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>monitoring/**</include>
        <include>schemas/**</include>
      </includes>
      <excludes>
        <exclude>deploy/compose/secrets/**</exclude>
        <exclude>schemas/src/**</exclude>
        <exclude>**/.env</exclude>
        <exclude>**/pom.xml</exclude>
        <exclude>**/target/**</exclude>
        <exclude>**/__pycache__/**</exclude>
        <exclude>**/spillover-data/**</exclude>
      </excludes>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </dependencySet>
  </dependencySets>
</assembly>
