// snippet: tutorial-bank
package bank;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Bank {
    public static void main(String[] args) {
        SpringApplication.run(Bank.class, args);
    }
}
// end snippet
