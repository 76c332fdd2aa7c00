greeting: from the classpath
