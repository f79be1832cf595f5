machine = declare_dependency(dependencies: media)
