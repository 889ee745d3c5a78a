- name: API
  href: obj/api/toc.yml
  topicHref: obj/api/MLNet.FuzzyClustering.yml
