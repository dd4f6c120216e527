import './stack.node.test.ts'
