<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.1" metadata-complete="true">
  <filter>
    <filter-name>errors</filter-name>
    <filter-class>dev.junkfood.web.ErrorHandler</filter-class>
    <async-supported>true</async-supported>
    <init-param>
      <param-name>map:java.util.NoSuchElementException</param-name>
      <param-value>404, NotFound, Sorry, no such thing.</param-value>
    </init-param>
  </filter>
  <filter-mapping>
    <filter-name>errors</filter-name>
    <url-pattern>/api/*</url-pattern>
    <dispatcher>REQUEST</dispatcher>
    <dispatcher>ASYNC</dispatcher>
  </filter-mapping>

  <filter>
    <filter-name>session</filter-name>
    <filter-class>dev.junkfood.web.TransientSession</filter-class>
    <async-supported>true</async-supported>
  </filter>
  <filter-mapping>
    <filter-name>session</filter-name>
    <url-pattern>/*</url-pattern>
    <dispatcher>REQUEST</dispatcher>
    <dispatcher>FORWARD</dispatcher>
    <dispatcher>INCLUDE</dispatcher>
    <dispatcher>ERROR</dispatcher>
    <dispatcher>ASYNC</dispatcher>
  </filter-mapping>

  <servlet>
    <servlet-name>app</servlet-name>
    <servlet-class>dev.junkfood.web.WebXmlTests$Dispatching</servlet-class>
    <async-supported>true</async-supported>
  </servlet>
  <servlet-mapping>
    <servlet-name>app</servlet-name>
    <url-pattern>/*</url-pattern>
  </servlet-mapping>
  <error-page>
    <location>/target</location>
  </error-page>
</web-app>
