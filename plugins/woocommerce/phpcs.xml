<?xml version="1.0"?>
<ruleset name="Sluice for WooCommerce">
  <file>.</file>
  <arg name="extensions" value="php"/>

  <rule ref="PSR12">
    <!-- WordPress's tools find a translated text only if it is one literal. -->
    <exclude name="Generic.Files.LineLength"/>
  </rule>
  <rule ref="Generic.PHP.ForbiddenFunctions">
    <properties>
      <property name="forbiddenFunctions" type="array">
        <!-- These pass by WooCommerce's order storage, so they would fail with its own order tables. -->
        <element key="get_post_meta" value="null"/>
        <element key="update_post_meta" value="null"/>
        <element key="wp_redirect" value="wp_safe_redirect"/>
      </property>
    </properties>
  </rule>
  <rule ref="Generic.PHP.NoSilencedErrors"/>
  <rule ref="Squiz.PHP.Eval"/>
  <rule ref="Squiz.PHP.NonExecutableCode"/>

  <!-- WooCommerce names the methods that these override. -->
  <rule ref="PSR1.Methods.CamelCapsMethodName">
    <exclude-pattern>src/(Gateway|Blocks)\.php</exclude-pattern>
    <exclude-pattern>testing/*</exclude-pattern>
  </rule>
  <rule ref="PSR1.Classes.ClassDeclaration">
    <exclude-pattern>testing/*</exclude-pattern>
  </rule>
  <rule ref="Squiz.Classes.ValidClassName">
    <exclude-pattern>testing/*</exclude-pattern>
  </rule>
  <rule ref="PSR1.Files.SideEffects">
    <exclude-pattern>testing/*</exclude-pattern>
  </rule>
</ruleset>
