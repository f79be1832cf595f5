compiler = declare_dependency(dependencies: arch)
