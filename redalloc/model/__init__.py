"""What a study is: distributions, components, blocks, logic, designs and costs. No I/O."""
