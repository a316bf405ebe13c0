import { Ball } from "cotensor";

const B = Ball(100);
console.log(B.show(B.pi()));
console.log(B.show(B.exp(B.constant(1e9))));
console.log(B.show(B.log(B.constant("[1e-50, 1]"))));
