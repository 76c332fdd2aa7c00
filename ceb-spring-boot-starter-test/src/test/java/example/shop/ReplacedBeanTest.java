package example.shop;

import dev.junkfood.ceb.spring.test.CommandTest;
import dev.junkfood.ceb.test.CommandFixture;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.convention.TestBean;

@CommandTest
class ReplacedBeanTest {
    @TestBean
    Shop.Paints paints;

    static Shop.Paints paints() {
        return new Shop.Paints() {
            @Override
            boolean has(String color) {
                return true;
            }
        };
    }

    @Test
    void aValidatorGetsTheTestsBean(@Autowired CommandFixture fixture) {
        fixture.when(new Shop.Paint("plaid", BigDecimal.ONE)).thenEvents(new Shop.Painted("plaid", BigDecimal.TEN));
    }
}
